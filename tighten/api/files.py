"""The writers and the checker for a model of any library. They themselves know only ours."""

from polyhedra.runtime import FilePath
from tighten.bridges.libraries import AnyModel, as_model
from tighten.certificates.checker import verification
from tighten.model import formats


def verify(path: FilePath, model: AnyModel) -> verification.Verification:
    """Check a certificate file against a model, in exact arithmetic and with no solver."""
    return verification.verify(path, as_model(model))


def write(model: AnyModel, path: FilePath) -> None:
    """Write the model in the format that the file's ending names."""
    formats.write(as_model(model), path)
