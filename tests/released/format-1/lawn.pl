% Why is the lawn wet? Try:  culprit abduce models/lawn.pl -q wet --why
:- abducible rained/0, sprinkler/0, full_moon/0.

wet :- rained.
wet :- sprinkler.

rained, full_moon ==> fail.   % The moon was seen, so the sky was clear.

abducible_cost(sprinkler, 3).
