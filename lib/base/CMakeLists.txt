hedge_module(base LIBRARIES Threads::Threads
             INSTALLS bit_set budget count diagnostic hash ids interner lexer scanner sorted_set)
