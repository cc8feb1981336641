"""What pages and the API share: the gate, guarded routes, errors and answers."""
