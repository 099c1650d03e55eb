import pytest

import pickscope as ps


@pytest.fixture
def load(tmp_path):
    """Loads text or bytes, and returns the structures. Each of `warns` must be in one warning, with none left over.

    `load.scene` is the latest scene.
    """
    scenes = []

    def loaded(name, content=None, warns=(), **options):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        warnings = []
        loaded.scene = ps.load(tmp_path / name, on_warning=warnings.append, **options)
        scenes.append(loaded.scene)
        if warns is not None:
            assert len(warnings) == len(warns) and all(any(w in text for text in warnings) for w in warns), warnings
        return loaded.scene.structures

    return loaded
