"""Homework and marking for a lecturer: ``make homework`` and ``make marks``.

This is no part of the wheel or the site. Students' homework needs only NumPy.

Each task keeps its files in the folder ``class``, or in the one that ``CLASS=`` names.
``make homework COURSE=...`` chooses the course's identifier, which is otherwise random.

- ``homework`` has a file of questions for each set, written with the tools in ``questions``.
- ``handouts`` makes each set's notebook and key.
- ``assignments`` says what is marked in a set or a chapter, and ``collecting`` finds out whose
  each handed-in file is, and what it answers.
- ``grading`` has nbgrader run the answers, with ``kernel`` at their side, and ``sheet`` writes
  out the marks.
- ``folder`` keeps the class's files, and is the one way to write there.
"""
