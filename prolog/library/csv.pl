% Tables of comma-separated values (RFC 4180), as lists of terms row(Field, ...).
:- module(csv,
    [csv_read_file/2, csv_read_file/3, csv_read_stream/3, csv_read_file_row/3, csv_options/2,
     csv_read_row/3, csv_write_file/2, csv_write_file/3, csv_write_stream/3, csv/3, csv/4]).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).
csv_read_file(File, Rows, Given) :-
    with_separator(File, Given, Options),
    '$file_text'(File, Text),
    rows_of_text(Text, File, Options, Numbered),
    pairs_values(Numbered, Rows).

csv_read_file_row(File, Row, Given) :-
    with_separator(File, Given, Options),
    '$file_text'(File, Text),
    rows_of_text(Text, File, Options, Rows),
    ignore(memberchk(line(Line), Options)),
    member(Line-Row, Rows).

csv_read_stream(Stream, Rows, Options) :-
    numbered_rows(Stream, line, Options, Numbered),
    pairs_values(Numbered, Rows).

csv_read_row(Stream, Row, Format) :-
    read_line_to_string(Stream, Line),
    ( Line == end_of_file -> Row = Line ; row(Line, Stream, Format, unknown:1, _, Row) ).

csv(Rows, Codes, Rest) :- csv(Rows, [], Codes, Rest).
csv(Rows, Options, Codes, Rest) :-
    (   ground(Rows)
    ->  with_output_to(codes(Codes, Rest), csv_write_stream(current_output, Rows, Options))
    ;   string_codes(Text, Codes), Rest = [],
        atomic_list_concat(Lines, '\r\n', Text), atomic_list_concat(Lines, '\n', Joined),
        atomic_list_concat(Parts, '\r', Joined), atomic_list_concat(Parts, '\n', Plain),
        rows_of_text(Plain, line, Options, Numbered),
        pairs_values(Numbered, Rows)
    ).

with_separator(File, Options, [separator(0'\t)|Options]) :-
    \+ memberchk(separator(_), Options),
    downcase_atom(File, Name), sub_atom(Name, _, _, 0, '.tsv'),
    !.
with_separator(_, Options, Options).

% An arity that is not given is that of the first row.
csv_options(format(Separator, Quotes, Strip, Convert, Case, Functor, Arity, Match), Options) :-
    must_be(list, Options),
    setting(separator(Code), Options, 0',), char_code(Separator, Code),
    setting(ignore_quotes(Ignore), Options, false),
    ( Ignore == true -> Quotes = false ; Quotes = true ),
    setting(strip(Strip), Options, false),
    setting(convert(Convert), Options, true),
    setting(case(Case), Options, preserve), must_be(oneof([preserve, down, up]), Case),
    setting(functor(Functor), Options, row),
    setting(arity(Arity), Options, _),
    setting(match_arity(Match), Options, true).

setting(Option, Options, Default) :-
    Option =.. [Name, Value],
    ( ( memberchk(Option, Options) ; memberchk(Name = Value, Options) ) -> true ; Value = Default ).

% Reading gives Line-Row for each row. A place is Source:Line, for messages.

rows_of_text(Text, Source, Options, Rows) :-
    setup_call_cleanup(open_string(Text, Stream), numbered_rows(Stream, Source, Options, Rows),
                       close(Stream)).

numbered_rows(Stream, Source, Options, Rows) :-
    csv_options(Format, Options),
    read_line_to_string(Stream, Line),
    (   memberchk(skip_header(Mark), Options)
    ->  after_comments(Line, Stream, Mark, 1, First, Number)
    ;   First = Line, Number = 1
    ),
    rows(First, Stream, Format, Source:Number, Rows).

after_comments(Line, Stream, Mark, Before, First, Number) :-
    (   Line \== end_of_file, ( Line == "" ; sub_string(Line, 0, _, _, Mark) )
    ->  read_line_to_string(Stream, Next), After is Before + 1,
        after_comments(Next, Stream, Mark, After, First, Number)
    ;   First = Line, Number = Before
    ).

rows(Line, Stream, Format, Source:Number, Rows) :-
    (   Line == end_of_file
    ->  Rows = []
    ;   (   Line == "", Format = format(_, _, _, _, _, _, Arity, true), integer(Arity), Arity > 1
        ->  Last = Number, Rows = Rest
        ;   row(Line, Stream, Format, Source:Number, Last, Row), Rows = [Number-Row|Rest]
        ),
        Following is Last + 1,
        read_line_to_string(Stream, Next),
        rows(Next, Stream, Format, Source:Following, Rest)
    ).

% A quoted field may go on to further lines. Last is the number of the row's last line.
row(Line, Stream, Format, Place, Last, Row) :-
    Format = format(Separator, Quotes, Strip, Convert, Case, Functor, Arity, Match),
    Place = _:Number,
    (   Quotes == true, sub_string(Line, _, _, _, "\"")
    ->  string_chars(Line, Chars),
        fields(Chars, from(Stream, Separator, Strip, Place), Number, Last, Texts)
    ;   ( Strip == true -> Padding = " \t" ; Padding = "" ),
        split_string(Line, Separator, "", Parts),
        maplist(stripped(Padding), Parts, Texts),
        Last = Number
    ),
    maplist(value(Convert, Case), Texts, Values),
    length(Values, Count),
    (   ( Arity = Count ; Match == false ) -> Row =.. [Functor|Values]
    ;   wrong(domain_error(row_arity(Arity), Count), Place)
    ).

stripped(Padding, Text, Bare) :- split_string(Text, "", Padding, [Bare]).

fields(Chars, From, Number, Last, [Text|Texts]) :-
    From = from(_, Separator, Strip, Place),
    (   Chars = ['"'|Inside]
    ->  quoted(Inside, From, Number, Reached, Own, After), string_chars(Text, Own)
    ;   bare(Chars, Separator, Own, After), string_chars(Whole, Own), Reached = Number,
        ( Strip == true -> stripped(" \t", Whole, Text) ; Text = Whole )
    ),
    (   After == [] -> Texts = [], Last = Reached
    ;   After = [Separator|Rest] -> fields(Rest, From, Reached, Last, Texts)
    ;   wrong(syntax_error(text_after_closing_quote), Place)
    ).

bare(Chars, Separator, Own, After) :-
    (   Chars = [Char|Rest], Char \== Separator
    ->  Own = [Char|More], bare(Rest, Separator, More, After)
    ;   Own = [], After = Chars
    ).

quoted([], From, Number, Last, ['\n'|Own], After) :-
    From = from(Stream, _, _, Place),
    read_line_to_string(Stream, Line),
    ( Line == end_of_file -> wrong(syntax_error(quote_never_closed), Place) ; true ),
    string_chars(Line, Chars),
    Next is Number + 1,
    quoted(Chars, From, Next, Last, Own, After).
quoted([Char|Chars], From, Number, Last, Own, After) :-
    (   Char \== '"' -> Own = [Char|More], quoted(Chars, From, Number, Last, More, After)
    ;   Chars = ['"'|Rest] -> Own = [Char|More], quoted(Rest, From, Number, Last, More, After)
    ;   Own = [], After = Chars, Last = Number
    ).

value(Convert, Case, Text, Value) :-
    (   Convert == true, atom_number(Text, Number) -> Value = Number
    ;   Case == down -> downcase_atom(Text, Value)
    ;   Case == up -> upcase_atom(Text, Value)
    ;   atom_string(Value, Text)
    ).

wrong(Formal, Source:Line) :-
    ( Source == unknown -> true ; format(atom(Where), "~w:~d", [Source, Line]) ),
    throw(error(Formal, context(_, Where))).

% Writing

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).
csv_write_file(File, Rows, Given) :-
    with_separator(File, Given, Options),
    setup_call_cleanup(open(File, write, Stream), csv_write_stream(Stream, Rows, Options),
                       close(Stream)).

csv_write_stream(Sink, Rows, Options) :-
    ( Sink == current_output -> current_output(Stream) ; Stream = Sink ),
    must_be(list, Rows),
    csv_options(Format, Options),
    arg(1, Format, Separator),
    forall(member(Row, Rows),
           (   Row =.. [_|Values],
               maplist(field_text(Separator), Values, Fields),
               atomic_list_concat(Fields, Separator, Line),
               format(Stream, "~w\r\n", [Line])
           )).

field_text(Separator, Value, Text) :-
    must_be(atomic, Value),
    (   member(Special, [Separator, '"', '\n', '\r']), sub_atom(Value, _, _, _, Special)
    ->  atomic_list_concat(Parts, '"', Value),
        atomic_list_concat(Parts, '""', Doubled),
        atomic_list_concat(['"', Doubled, '"'], Text)
    ;   Text = Value
    ).
