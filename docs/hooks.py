"""Lay the site out as the repository, so that one relative link works in both."""

from pathlib import Path

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]
FOLDERS = ("docs", "examples", "papers")
ENDINGS = {".md", ".png", ".svg"}


def on_files(files, config):
    of_theme = [file for file in files if file.src_dir != config.docs_dir]
    paths = [ROOT / "README.md"]
    paths += sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*"))
    names = [path.relative_to(ROOT).as_posix() for path in paths if path.suffix in ENDINGS]
    ours = [File(name, str(ROOT), config.site_dir, config.use_directory_urls) for name in names]
    return Files([*of_theme, *ours])
