import math
# ANCHOR: juice
litres = 12
# ANCHOR_END: juice
# region bottles
bottles = math.ceil(litres / 0.75)
# endregion bottles
# --8<-- [start:report]
print(bottles)
# --8<-- [end:report]
