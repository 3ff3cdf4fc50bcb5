% An expert system. Answer y, n or why; and at the end, how.
% Try:  culprit run models/reasoning/houseplant.pl -g 'test_goal(should(Advice))'

goal(should(water_less)) :- goal(yellow_leaves), goal(soggy).
goal(should(water_more)) :- goal(yellow_leaves), \+ goal(soggy).
goal(should(move_it)) :- goal(leans), goal(stands_in(Room)), Room \== conservatory.
goal(soggy) :- goal(wet_soil), \+ goal(just_watered).

can_question(yellow_leaves).
can_question(wet_soil).
can_question(just_watered).
can_question(leans).
can_question(stands_in(_)).
