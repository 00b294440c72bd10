"""The methods of `Project`, by job. Each reads its arguments and hands them on."""
