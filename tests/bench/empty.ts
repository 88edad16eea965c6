// The start-up time that any program has.
