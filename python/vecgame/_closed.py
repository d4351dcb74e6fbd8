"""Objects on which a mistyped or fixed setting cannot be assigned in silence."""

from __future__ import annotations

from typing import TYPE_CHECKING


class Closed:
    """Only its properties can be assigned to. A subclass of the user's may add what it likes."""

    if not TYPE_CHECKING:  # A type checker would take any name to be allowed.

        def __setattr__(self, name: str, value: object) -> None:
            kind = type(self)

            def is_live(key: str) -> bool:
                return getattr(getattr(kind, key, None), "fset", None) is not None

            ours = kind.__module__.startswith("vecgame.")
            if ours and not name.startswith("_") and not is_live(name):
                live = ", ".join(filter(is_live, dir(kind)))
                advice = f"only {live} can" if live else "none can"
                raise AttributeError(
                    f"{name} is no setting of a {kind.__name__} that can be changed; {advice}"
                )
            super().__setattr__(name, value)
