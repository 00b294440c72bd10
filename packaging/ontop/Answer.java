import it.unibz.inf.ontop.injection.OntopSQLOWLAPIConfiguration;
import it.unibz.inf.ontop.rdf4j.repository.OntopRepository;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.eclipse.rdf4j.repository.RepositoryConnection;

/**
 * Ontop, kept running for workbench/bench/peers/ontop.py.
 *
 * <p>The arguments are the ontology and the mappings. JDBC_URL, JDBC_USER and JDBC_PASSWORD name the database. Each line
 * of input is a query, a tab, and a file for its answers or nothing. Each line of output is a time in seconds: first that
 * of starting, then that of each query up to its last IRI.
 */
public class Answer {
    public static void main(String[] arguments) throws Exception {
        // Logging would cost Ontop time, and it goes to standard output.
        ((ch.qos.logback.classic.Logger) org.slf4j.LoggerFactory.getLogger("ROOT")).setLevel(ch.qos.logback.classic.Level.OFF);
        long start = System.nanoTime();
        try (var repository = OntopRepository.defaultRepository(configuration(arguments[0], arguments[1]))) {
            repository.init();
            try (var connection = repository.getConnection()) {
                System.out.println(secondsSince(start));
                var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
                for (String line; (line = input.readLine()) != null; ) {
                    String[] fields = line.split("\t");
                    start = System.nanoTime();
                    List<String[]> rows = answers(connection, fields[0]);
                    double seconds = secondsSince(start);
                    if (fields.length > 1) {
                        Files.write(Path.of(fields[1]), (Iterable<String>) rows.stream().map(row -> String.join("\t", row))::iterator);
                    }
                    System.out.println(seconds);
                }
            }
        }
    }

    static OntopSQLOWLAPIConfiguration configuration(String ontology, String mappings) {
        var properties = new Properties();
        properties.setProperty("ontop.existentialReasoning", "true");
        // Through a cursor, which is the default, PostgreSQL would use one core only.
        properties.setProperty("jdbc.fetchSize", "0");
        properties.setProperty("jdbc.driver", "org.postgresql.Driver");
        properties.setProperty("jdbc.url", System.getenv("JDBC_URL"));
        properties.setProperty("jdbc.user", System.getenv("JDBC_USER"));
        properties.setProperty("jdbc.password", System.getenv("JDBC_PASSWORD"));
        var builder = OntopSQLOWLAPIConfiguration.defaultBuilder().ontologyFile(ontology).properties(properties);
        return (mappings.endsWith(".obda") ? builder.nativeOntopMappingFile(mappings) : builder.r2rmlMappingFile(mappings)).build();
    }

    static List<String[]> answers(RepositoryConnection connection, String query) {
        var rows = new ArrayList<String[]>();
        try (var result = connection.prepareTupleQuery(query).evaluate()) {
            List<String> variables = result.getBindingNames();
            while (result.hasNext()) {
                var bindings = result.next();
                var row = new String[variables.size()];
                for (int index = 0; index < row.length; index++) {
                    var value = bindings.getValue(variables.get(index));
                    row[index] = value == null ? "" : value.stringValue();
                }
                rows.add(row);
            }
        }
        return rows;
    }

    static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
