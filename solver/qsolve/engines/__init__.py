"""The Engine protocol, the list of engines, and a folder for each of them."""
