import signal

# A run in the background inherits Ctrl-C as ignored, and a test that interrupts a solve would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)
