"""A result that comes ready as text, as JSON and as a picture."""


class Shown:
    def __init__(self, text: str, fields: str, svg: str | None) -> None:
        self._text, self._json, self._svg = text, fields, svg

    def to_json(self) -> str:
        """What the command prints with `--json`."""
        return self._json

    def to_svg(self) -> str | None:
        """A picture of the objects, if there are any."""
        return self._svg

    _repr_svg_ = to_svg

    def __repr__(self) -> str:
        return self._text
