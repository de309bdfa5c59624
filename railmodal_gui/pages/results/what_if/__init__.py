"""The live what-if: levers, the threads that answer them, and their sliders."""
