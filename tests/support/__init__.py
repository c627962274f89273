"""What the tests share: scratch courses, and notebooks as students would hand them in."""
