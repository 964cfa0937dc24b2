#include <hedge/xerces.h>
#include <xercesc/sax2/XMLReaderFactory.hpp>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  xercesc::XMLPlatformUtils::Initialize();
  hedge::Validator validator(hedge::Schema::load(hedge::Input::file(argv[1])));
  hedge::XercesHandler handler(validator);
  const std::unique_ptr<xercesc::SAX2XMLReader> reader(
      xercesc::XMLReaderFactory::createXMLReader());
  // Keeps Xerces from fetching what the document names.
  reader->setFeature(xercesc::XMLUni::fgXercesDisableDefaultEntityResolution, true);
  reader->setFeature(xercesc::XMLUni::fgXercesSchema, false);
  reader->setContentHandler(&handler);
  reader->setErrorHandler(&handler);
  reader->parse(argv[2]);

  const hedge::Result& result = handler.result();
  for (const auto& diagnostic : result.diagnostics) std::cout << to_string(diagnostic) << '\n';
  if (result) std::cout << "valid\n";
  return static_cast<int>(result.verdict);
} catch (const xercesc::SAXException&) {
  std::cerr << "Xerces cannot parse the document\n";
  return 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
