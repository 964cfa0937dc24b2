hedge_module(omega USES base diagram game word
             INSTALLS acceptance alphabet automaton conversion determinize emptiness formats
                      inclusion lazy operations reduction safra weak)
