"""Step through: one algorithm on the current graph, in the player."""

from metric_repair.ui.controls import graph_picker, mode_picker
from metric_repair.ui.frame import frame, toolbar
from metric_repair.ui.sharing import open_link
from metric_repair.ui.stepping import export_button, play, playback_for, played_picker, show_idea, suit_default_sample
from metric_repair.ui.storage.keeper import keep_work

space = frame("Step through")
open_link(space, in_player=True)
suit_default_sample(space)

controls = toolbar()
with controls:
    graph_picker(space)
    mode_picker(space)
    played_picker(space)

show_idea(space)
playback = playback_for(space)
if playback:
    play(space, playback)

with controls:
    export_button(space, playback)

keep_work()
