"""What every study's settings are made of: typed blocks, their checks, and the documents generated from them."""
