"""Learn: a course on the whole paper. Each lesson has its words on the left and a live figure on the right."""

import streamlit as st

from metric_repair.ui.frame import frame
from metric_repair.ui.learn.lesson_text import show_words
from metric_repair.ui.learn.navigation import DEPARTURES, INDEX, course_bar, current_place
from metric_repair.ui.learn.reference import show_departures, show_index
from metric_repair.ui.learn.syllabus import LESSONS
from metric_repair.ui.storage.keeper import keep_work

frame("Learn")
place = current_place()
course_bar(place)

if place == INDEX:
    show_index()
elif place == DEPARTURES:
    show_departures()
else:
    words, figure = st.columns([44, 56], gap="medium")
    with words, st.container(key="lesson-words"):
        show_words(LESSONS[place])
    with figure, st.container(key="lesson-figure"):
        LESSONS[place].play()

keep_work()
