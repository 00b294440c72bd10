"""Spark SQL over Parquet, through Spark Connect. Its client is optional, and loaded only by `open_spark`."""

import warnings

from sqlalchemy import URL

from workbench.errors import UnfinishedError
from workbench.store.databases.base import Database
from workbench.store.databases.spark.address import address_of

__all__ = ["address_of", "open_spark"]


def open_spark(url: URL, description: str, folder: str) -> Database:
    # The client asks for pandas, and warns of its version. Winnow gives it Arrow only.
    warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")
    try:
        from workbench.store.databases.spark.database import Spark
    except ImportError as error:
        raise UnfinishedError(
            f"{description}: Spark's client is not installed ({error}).\n"
            "The installers leave it out. In Winnow's checkout, run: pip install '.[spark]'"
        ) from error
    return Spark(url, description, folder)
