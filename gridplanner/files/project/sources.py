"""Opening what a user names: a project file, or `example:NAME`."""

from pathlib import Path

from gridplanner.files.bundled.examples import EXAMPLE_PREFIX, example_summaries, load_example
from gridplanner.files.project.project_file import Contents, load_project
from gridplanner.project.errors import InputError
from gridplanner.project.words import tr


def open_source(source: str) -> tuple[Contents, Path | None]:
    """The contents, and the file that they came from unless they are an example."""
    if source.startswith(EXAMPLE_PREFIX):
        project = load_example(source.removeprefix(EXAMPLE_PREFIX))
        return Contents.model_construct(project=project), None
    path = Path(source)
    if source in example_summaries() and not path.exists():
        raise InputError(
            tr(
                "{name} does not exist. For the example, write {example}.",
                name=source,
                example=EXAMPLE_PREFIX + source,
            )
        )
    return load_project(path), path
