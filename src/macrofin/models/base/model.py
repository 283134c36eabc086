"""A model object whose attributes cannot go out of step with what it fits."""

import copy
import functools
import inspect
from collections.abc import Callable
from difflib import get_close_matches
from typing import Any, Self


def _remembering_arguments(initialise: Callable[..., None]) -> Callable[..., None]:
    signature = inspect.signature(initialise)

    @functools.wraps(initialise)
    def initialise_and_remember(self: "Model", *positional: Any, **named: Any) -> None:
        call = signature.bind(self, *positional, **named)
        vars(self).pop("_given", None)
        initialise(self, *positional, **named)
        if type(self).__init__ is initialise_and_remember:  # not while a subclass is still setting itself up
            _, *names = call.arguments
            vars(self)["_given"] = {name: call.arguments[name] for name in names}

    return initialise_and_remember


class Model:
    """Setting one of the constructor's arguments, as in `model.lags = 8`, builds the model anew with it.

    Setting an attribute that follows from the arguments raises an `AttributeError`, and so does a near miss of a name.
    """

    def __init_subclass__(cls) -> None:
        if "__init__" in vars(cls):
            cls.__init__ = _remembering_arguments(cls.__init__)  # type: ignore[method-assign]

    def _rebuild(self, name: str, value: Any) -> None:
        call = inspect.signature(type(self)).bind_partial()
        call.arguments.update(vars(self)["_given"] | {name: value})
        # Built apart, so that a value which the constructor refuses changes nothing.
        rebuilt = type(self)(*call.args, **call.kwargs)
        vars(self).clear()
        vars(self).update(vars(rebuilt))

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("_") or "_given" not in vars(self):
            super().__setattr__(name, value)
            return
        _, *arguments = inspect.signature(type(self).__init__).parameters
        model = type(self).__name__
        if name in arguments:
            self._rebuild(name, value)
        elif name in vars(self):
            raise AttributeError(
                f"{model}.{name} follows from its arguments. Set one of those: {', '.join(arguments)}."
            )
        elif close := get_close_matches(name, arguments, n=1, cutoff=0.75):
            raise AttributeError(f"{model} has no attribute '{name}'. Did you mean '{close[0]}'?")
        else:
            super().__setattr__(name, value)

    def _snapshot(self) -> Self:
        """For a result to keep, so that a later change to the model does not reach it."""
        return copy.copy(self)
