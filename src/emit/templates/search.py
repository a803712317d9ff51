# begin: what the text around this file's has, in an emitted module
from shield import _Codes


# end
def _fewest_legs(starts: _Codes, ends: _Codes, count: int, start: int, end: int) -> int:
    """From one waypoint to another, or `count` if there is no way."""
    if start >= count or end >= count:
        return count
    legs = [count] * count
    legs[start] = 0
    queue = [start]
    for here in queue:
        if here == end:
            break
        for there in ends[starts[here]:starts[here + 1]]:
            if legs[there] == count:
                legs[there] = legs[here] + 1
                queue.append(there)
    return legs[end]
