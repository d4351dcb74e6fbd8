"""Objects on which a mistyped or fixed setting cannot be assigned in silence."""

from __future__ import annotations

from typing import TYPE_CHECKING


class Closed:
    """Only its properties can be assigned to. A subclass of the user's may add what it likes."""

    if not TYPE_CHECKING:  # A type checker would take any name to be allowed.

        def __setattr__(self, name: str, value: object) -> None:
            kind = type(self)
            ours = kind.__module__.startswith("vecgame.")
            live = [key for key, each in vars(kind).items() if getattr(each, "fset", None)]
            if ours and not name.startswith("_") and name not in live:
                advice = f"only {', '.join(live)} can" if live else "none can"
                raise AttributeError(
                    f"{name} is no setting of a {kind.__name__} that can be changed; {advice}"
                )
            super().__setattr__(name, value)
