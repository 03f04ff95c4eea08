"""Guides for other libraries' optimisers, and their optimisers and problems for our studies.

There is a module for each library: ``scipy``, and ``pymoo`` and ``coco``, which must be
installed separately.
"""
