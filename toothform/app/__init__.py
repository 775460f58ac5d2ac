"""The command line and the local web page: thin callers of the layers below."""
