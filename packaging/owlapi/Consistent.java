import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.functional.parser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/** Reads one ontology a line, in functional syntax. Prints HermiT's "true" or "false" for each, or its error. */
public class Consistent {
    public static void main(String[] arguments) throws Exception {
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        Configuration configuration = new Configuration();
        configuration.individualTaskTimeout = Long.parseLong(arguments[0]);
        for (String line; (line = lines.readLine()) != null; ) {
            OWLOntology ontology = manager.createOntology();
            try {
                new OWLFunctionalSyntaxOWLParser()
                        .parse(new StringDocumentSource(line), ontology, new OWLOntologyLoaderConfiguration());
                Reasoner reasoner = new Reasoner(configuration, ontology);
                try {
                    System.out.println(reasoner.isConsistent());
                } finally {
                    reasoner.dispose();
                }
            } catch (RuntimeException error) {
                System.out.println(error.toString().replaceAll("\\s+", " "));
            }
            manager.removeOntology(ontology);
        }
        System.exit(0);
    }
}
