"""Looking inside the type of a setting."""

from collections.abc import Mapping
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel


def alternatives(annotation: Any) -> list[Any]:
    """The members of a union, or the type alone, without their constraints."""
    if get_origin(annotation) is Annotated:
        bare, *_ = get_args(annotation)
        return alternatives(bare)
    if get_origin(annotation) in (Union, UnionType):
        return [bare for member in get_args(annotation) for bare in alternatives(member)]
    return [annotation]


def may_be_empty(annotation: Any) -> bool:
    return NoneType in alternatives(annotation)


def block_type(annotation: Any) -> Any:
    """The block of settings that a value of this type can be, if any."""
    for member in alternatives(annotation):
        if get_origin(member) is None and isinstance(member, type) and issubclass(member, BaseModel):
            return member
    return None


def entry_type(annotation: Any) -> Any:
    """The type of the values, if this can be a mapping."""
    for member in alternatives(annotation):
        if get_origin(member) in (dict, Mapping):
            _, values = get_args(member)
            return values
    return None


def item_type(annotation: Any) -> Any:
    """The type of the items, if this can be a list."""
    for member in alternatives(annotation):
        if get_origin(member) is list:
            (items,) = get_args(member)
            return items
    return None
