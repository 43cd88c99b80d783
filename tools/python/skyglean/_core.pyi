"""The types of the extension, whose source is in ../extension."""

version: str

class Scenario:
    def __init__(
        self, path: bytes, text: bytes | None, overrides: list[bytes], plugins: list[bytes]
    ) -> None: ...
    @property
    def seed(self) -> int: ...
    @property
    def notices(self) -> list[str]: ...
