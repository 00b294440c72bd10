import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Supplier;

import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.io.FileDocumentTarget;
import org.semanticweb.owlapi.model.*;

/**
 * Reads ontologies with the OWL API and writes them again, for the tests to compare.
 *
 * Each line of the input is "FROM\tTO", two files whose extensions give their syntaxes. Each line of the output is
 * "ok" or an error. No import is loaded, so nothing is fetched.
 */
public class Convert {
    static final Map<String, Supplier<OWLDocumentFormat>> FORMATS = Map.of(
        "owl", RDFXMLDocumentFormat::new,
        "ttl", RioTurtleDocumentFormat::new,
        "nt", NTriplesDocumentFormat::new,
        "ofn", FunctionalSyntaxDocumentFormat::new,
        "owx", OWLXMLDocumentFormat::new,
        "omn", ManchesterSyntaxDocumentFormat::new,
        "obo", OBODocumentFormat::new);

    static OWLDocumentFormat formatOf(String file) {
        return FORMATS.get(file.substring(file.lastIndexOf('.') + 1)).get();
    }

    static void convert(String from, String to) throws OWLException {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        // An import is looked for here, where there is no file, and then passed over.
        manager.getIRIMappers().set((OWLOntologyIRIMapper) iri -> IRI.create(new File(from + ".absent")));
        manager.getOntologyConfigurator().setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT);
        OWLOntology ontology = manager.loadOntologyFromOntologyDocument(
            new FileDocumentSource(new File(from), formatOf(from)), manager.getOntologyLoaderConfiguration());
        OWLDocumentFormat format = formatOf(to);
        format.setAddMissingTypes(!to.endsWith(".ofn"));
        manager.saveOntology(ontology, format, new FileDocumentTarget(new File(to)));
    }

    public static void main(String[] arguments) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = input.readLine()) != null; ) {
            String[] files = line.split("\t");
            try {
                convert(files[0], files[1]);
                System.out.println("ok");
            } catch (OWLException | RuntimeException error) {
                System.out.println(error.toString().replaceAll("\\s+", " "));
            }
        }
    }
}
