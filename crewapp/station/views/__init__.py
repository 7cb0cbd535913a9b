"""A station's pages, written once against `station.register.Register`. `web/station/` and `desk/` route to them."""
