"""Why a result is what it is: bottlenecks, obstacles and key findings."""
