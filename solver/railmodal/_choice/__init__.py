"""The shippers' choice between rail and road. It needs no NumPy, so editing can use it."""
