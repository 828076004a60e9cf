"""One search in one thread: the loop, what it keeps track of, and when it ends."""
