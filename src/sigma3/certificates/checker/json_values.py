"""JSON's values, each of the type that is asked for or else refused.

Types are compared exactly, since Python would take true for 1, and 4.0 for 4.
"""

from collections.abc import Collection
from typing import TypeGuard

from .refusals import Invalid, require


def is_int(value: object, least: int, most: int) -> TypeGuard[int]:
    return type(value) is int and least <= value <= most


def are_ints(values: object, least: int, most: int) -> TypeGuard[list[int]]:
    return type(values) is list and all(is_int(value, least, most) for value in values)


def int_from(value: object, least: int, most: int, otherwise: str) -> int:
    if not is_int(value, least, most):
        raise Invalid(otherwise)
    return value


def ints_from(values: object, least: int, most: int, otherwise: str) -> list[int]:
    if not are_ints(values, least, most):
        raise Invalid(otherwise)
    return values


def list_from(value: object, otherwise: str) -> list[object]:
    if type(value) is not list:
        raise Invalid(otherwise)
    return value


class Fields:
    """An object with these keys and perhaps the `optional` ones. `what` names it in a refusal."""

    def __init__(
        self, value: object, what: str, keys: Collection[str], optional: Collection[str] = ()
    ) -> None:
        if type(value) is not dict:
            raise Invalid(f"{what} is no object")
        needed = value.keys() - set(optional)
        require(needed == set(keys), f"{what} must have just the keys {', '.join(keys)}")
        self._what = what
        self._values: dict[str, object] = value

    def _mistyped(self, key: str, wanted: str) -> Invalid:
        return Invalid(f"in {self._what}, {key} is not {wanted}")

    def has(self, key: str) -> bool:
        return key in self._values

    def raw(self, key: str) -> object:
        return self._values[key]

    def number(self, key: str) -> int:
        value = self._values[key]
        if type(value) is not int:
            raise self._mistyped(key, "a whole number")
        return value

    def number_or_null(self, key: str) -> int | None:
        return None if self._values[key] is None else self.number(key)

    def text(self, key: str) -> str:
        value = self._values[key]
        if type(value) is not str:
            raise self._mistyped(key, "a string")
        return value

    def text_or_null(self, key: str) -> str | None:
        return None if self._values[key] is None else self.text(key)

    def truth(self, key: str) -> bool:
        value = self._values[key]
        if type(value) is not bool:
            raise self._mistyped(key, "true or false")
        return value
