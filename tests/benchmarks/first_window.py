"""Time from starting the program until the X server shows its window. Needs Xvfb and xdotool.

Usage: first_window.py [PROGRAM]; without one, the checkout and the build in dist/ are timed.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 7
FROZEN = Path(__file__).resolve().parents[2] / "dist" / "RailModal" / "railmodal"


def seconds_to_window(command, display):
    search = ["xdotool", "search", "--onlyvisible", "--name", "RailModal"]
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "DISPLAY": display, "RAILMODAL_HOME": home}
        environment["QT_QPA_PLATFORM"] = "xcb"
        start = time.perf_counter()
        with subprocess.Popen(command, env=environment) as program:
            try:
                while subprocess.run(search, env=environment, capture_output=True).returncode:
                    if program.poll() is not None or time.perf_counter() > start + 30:
                        sys.exit(f"{command[0]} showed no window")
                    time.sleep(0.02)
                return time.perf_counter() - start
            finally:
                program.kill()


def main():
    programs = {"From the checkout": [sys.executable, "-m", "railmodal_gui"]}
    frozen = Path(sys.argv[1]) if sys.argv[1:] else FROZEN
    if frozen.exists():
        programs["Frozen"] = [str(frozen)]
    screen = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(screen, stdout=subprocess.PIPE, text=True) as server:
        try:
            display = f":{server.stdout.readline().strip()}"
            print(f"| First window | Median of {RUNS} (s) | Slowest (s) |\n|---|---|---|")
            for name, command in programs.items():
                times = [seconds_to_window(command, display) for _ in range(RUNS)]
                print(f"| {name} | {statistics.median(times):.2f} | {max(times):.2f} |")
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
