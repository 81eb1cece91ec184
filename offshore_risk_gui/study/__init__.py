"""What is done with a study: links, evaluation, the worker, undo, saving."""
