"""The parts of the `programs` suite: real senders and receivers, and an audit of what they put on the wire."""
