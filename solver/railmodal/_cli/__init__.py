"""The command line."""

from .command import FAILED, Command, add_input, print_findings
from .inputs import check_output, findings_of, open_input
from .main import COMMANDS, run_command
from .progress import solve_in_terminal
