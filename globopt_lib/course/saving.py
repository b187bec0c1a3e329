"""A Jupyter server extension: a saved notebook keeps its explorers' pictures, and not their dead widgets."""

from typing import Any

from .cells import WIDGET_VIEW, is_explorer


def keep_stills(model: dict[str, Any], **_: Any) -> None:
    """A saved widget outranks the still beside it, and says "model not found" once its kernel is gone."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        for cell in model["content"].get("cells", []):
            for output in filter(is_explorer, cell.get("outputs", [])):
                output["data"].pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_stills)  # beside the user's own hook, if any
