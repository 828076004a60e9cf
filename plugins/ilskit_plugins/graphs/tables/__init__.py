"""Works out how a table of edges is laid out. No format says, so all of this is guessing."""
