"""Results of a release that were wrong, and that later work corrects on purpose.

Each has a pattern for the places that it touches, as RECORD/KEY/KEY..., and its reason. The right
value has a test of its own, beside the code. A pattern that excuses nothing fails the test.
"""

CORRECTIONS = {}
