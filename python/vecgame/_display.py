"""What results share: pages for a notebook or a file, and tables for pandas."""

from __future__ import annotations

import html
import os
import sys
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

from vecgame import _core
from vecgame._arrays import check_name

if TYPE_CHECKING:
    import pandas as pd

Name: TypeAlias = str | os.PathLike[str]


class Viewable(ABC):
    """Something with an interactive page, which a notebook shows in place."""

    __slots__ = ()

    @abstractmethod
    def html(self) -> str:
        """A whole page that needs no other file and no network."""

    def save_html(self, path: Name) -> None:
        """Writes the page. If that fails, an old file at `path` is left as it was."""
        check_name(path, "path")
        _core.write_file(path, self.html())

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="vecgame" srcdoc="{html.escape(self.html())}" '
            'sandbox="allow-scripts allow-downloads" '
            'style="width: 100%; height: 720px; border: 0; resize: vertical"></iframe>'
        )


def data_frame(columns: Any, index: str | None = None) -> pd.DataFrame:
    """Imports pandas only now, because it is optional."""
    try:
        import pandas as pd
    except ImportError as error:
        raise ImportError("to_pandas needs pandas: pip install pandas") from error
    frame = pd.DataFrame(columns)
    return frame if index is None else frame.set_index(index)


def is_data_frame(value: object) -> TypeGuard[pd.DataFrame]:
    """Without importing pandas: whoever has a DataFrame has done so."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)
