"""One small module per database."""

from workbench.store.databases.base import Database, FilterFunction, Ids
from workbench.store.databases.location import Location, driver_versions, locate, server_url

__all__ = ["Database", "FilterFunction", "Ids", "Location", "driver_versions", "locate", "server_url"]
