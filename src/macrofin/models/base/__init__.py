"""What all estimators have in common: the model object, the result, its summary and progress."""
