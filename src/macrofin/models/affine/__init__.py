"""A monthly Gaussian affine model of the yield curve, optionally disciplined by surveys."""
