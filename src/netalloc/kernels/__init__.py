"""How code is compiled. No physics lives here."""
