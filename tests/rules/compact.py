"""Stores the states of a walk, and the moves between them, in a few hundred bytes for each state."""

from array import array


class Graph:
    """States are tuples of parts. Few parts are distinct, so each is kept once and a state is a row of their numbers."""

    def __init__(self):
        self._parts, self._part_numbers = [], {}
        self._rows, self._row_numbers = [], {}
        # The moves into each state, as a linked list: its newest move, and each move's source and predecessor.
        self._newest_move, self._source, self._earlier_move = array("i"), array("i"), array("i")

    def __len__(self):
        return len(self._rows)

    def __getitem__(self, number):
        return [self._parts[part] for part in array("I", self._rows[number])]

    def number_of(self, parts):
        """Adds the state if it is new."""
        row = array("I", [_numbered(part, self._parts, self._part_numbers) for part in parts]).tobytes()
        number = _numbered(row, self._rows, self._row_numbers)
        if number == len(self._newest_move):
            self._newest_move.append(-1)
        return number

    def link(self, source, target):
        self._source.append(source)
        self._earlier_move.append(self._newest_move[target])
        self._newest_move[target] = len(self._source) - 1

    def first_with_no_way_to(self, goals):
        has_way, waiting = bytearray(len(self)), array("i", goals)
        for goal in goals:
            has_way[goal] = True
        while waiting:
            move = self._newest_move[waiting.pop()]
            while move >= 0:
                if not has_way[source := self._source[move]]:
                    has_way[source] = True
                    waiting.append(source)
                move = self._earlier_move[move]
        return None if all(has_way) else has_way.index(False)


def _numbered(value, values, numbers):
    number = numbers.setdefault(value, len(values))
    if number == len(values):
        values.append(value)
    return number
