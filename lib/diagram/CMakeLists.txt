hedge_module(diagram USES base INSTALLS automaton bdd diagram)
