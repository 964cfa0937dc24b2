hedge_module(base LIBRARIES Threads::Threads)
