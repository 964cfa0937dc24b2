find_package(ICU REQUIRED COMPONENTS uc)
hedge_module(datatype USES base word LIBRARIES ICU::uc)
