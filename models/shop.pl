% A kind of model of one's own: services that need other services.
%
%     culprit diagnose models/shop.json --theory models/shop.pl
%
% The model gives component(Id), needs(Id, Other) and any_of(Id, Other).

:- abducible faulty/1.
:- observable seen/2.

explained :- foreach(component(Service), as_seen(Service)).

as_seen(Service) :- works(Service), \+ seen(Service, down).
as_seen(Service) :- \+ works(Service), \+ seen(Service, up).

works(Service) :-
    \+ faulty(Service),
    forall(needs(Service, Other), works(Other)),
    ( any_of(Service, _) -> any_of(Service, Choice), works(Choice) ; true ).
