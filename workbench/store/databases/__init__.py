"""One small module per database."""

from workbench.store.databases.base import Database, FilterFunction
from workbench.store.databases.location import Location, driver_versions, locate, server_url

__all__ = ["Database", "FilterFunction", "Location", "driver_versions", "locate", "server_url"]
