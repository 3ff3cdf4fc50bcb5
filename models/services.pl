% Which services are broken, given what several probes saw?
% Try:  culprit abduce models/services.pl -q explained
:- abducible broken/1.            % The same for all probes. This is what is minimised.
:- per_observation lost/1.        % A request may also be lost, in one probe.
:- observable up/1, down/1.

needs(shop, login).     needs(shop, stock).
needs(mail, login).     needs(login, users).
needs(stock, disk).     needs(users, disk).
needs(search, stock).

fails(Service) :- broken(Service).
fails(Service) :- needs(Service, Other), fails(Other).

explained :- foreach(distinct(Service, needs(Service, _)), as_seen(Service)).

as_seen(Service) :- \+ down(Service).
as_seen(Service) :- fails(Service) ; lost(Service).

up(Service) ==> \+ fails(Service).
ic_violated :- aggregate_all(count, lost(_), Count), Count > 1.   % One loss a probe, at most.

observation([down(shop), down(mail), up(search)]).
observation([down(shop), down(mail), down(search)]).
observation([down(shop), down(mail), down(login), up(stock)]).
