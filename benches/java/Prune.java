import com.sun.source.util.JavacTask;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Deletes each Java file under a folder that is not Java 8 to javac's parser. */
public class Prune {
    public static void main(String[] arguments) throws Exception {
        var compiler = ToolProvider.getSystemJavaCompiler();
        var manager = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        int kept = 0;
        for (Path file : Files.walk(Path.of(arguments[0])).filter(path -> path.toString().endsWith(".java")).toList()) {
            var found = new DiagnosticCollector<JavaFileObject>();
            var task = compiler.getTask(null, manager, found, List.of("-source", "8", "-proc:none"), null, manager.getJavaFileObjects(file));
            ((JavacTask) task).parse();
            if (found.getDiagnostics().stream().anyMatch(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)) {
                Files.delete(file);
            } else {
                kept++;
            }
        }
        System.out.println(kept + " Java 8 files");
    }
}
