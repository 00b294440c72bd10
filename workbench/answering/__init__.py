"""From a query to a plan, to SQL, to a result."""
