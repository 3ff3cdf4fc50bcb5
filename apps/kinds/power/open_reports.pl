% Read after the theory, to ask it what could be reported: it then holds a sure report for each
% '$said'(Node, Status) that is observed, and no others.

:- observable '$said'/2.

report(Id, Node, Status) :- '$said'(Node, Status), atom_concat('report:', Node, Id).
