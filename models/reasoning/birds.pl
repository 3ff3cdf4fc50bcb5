% Default logic: a bird flies, unless it is a penguin.
% Try:  culprit run models/reasoning/birds.pl -g 'rules(R), secured_consequences(R, S), print(S)'
%
% That Tweety flies is not secured: there is a consistent set in which it is a penguin.

rules([default([], [], bird(tweety)),
       default([], [], penguin(pingu)),
       default([penguin(X)], [], bird(X)),
       default([bird(Y)], [penguin(Y)], flies(Y))]).
