import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreeScanner;
import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.parser.ParserFactory;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Log;
import com.sun.tools.javac.util.Options;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;

/**
 * Runs javac's parser alone over the files under a folder, which it holds in memory. For each line of input it
 * makes one pass and answers with a line: after "methods", how many methods and constructors the trees have.
 */
public class Javac {
    public static void main(String[] arguments) throws Exception {
        var sources = new ArrayList<char[]>();
        for (Path file : Files.walk(Path.of(arguments[0])).filter(path -> path.toString().endsWith(".java")).sorted().toList()) {
            sources.add(Files.readString(file).toCharArray());
        }
        var context = new Context();
        JavacFileManager.preRegister(context);
        Options.instance(context).put("--source", "8");
        // Warnings need a current file, but nobody reads them.
        var log = Log.instance(context);
        log.useSource(new SimpleJavaFileObject(URI.create("Source.java"), JavaFileObject.Kind.SOURCE) {});
        new Log.DiscardDiagnosticHandler(log);
        var factory = ParserFactory.instance(context);
        var commands = new BufferedReader(new InputStreamReader(System.in));
        for (String command; (command = commands.readLine()) != null; ) {
            var counter = new MethodCounter();
            for (char[] source : sources) {
                var tree = factory.newParser(CharBuffer.wrap(source), false, false, false).parseCompilationUnit();
                if (command.equals("methods")) {
                    counter.scan(tree, null);
                }
            }
            System.out.println(counter.methods);
        }
    }

    static class MethodCounter extends TreeScanner<Void, Void> {
        long methods;

        @Override
        public Void visitMethod(MethodTree method, Void nothing) {
            methods++;
            return super.visitMethod(method, nothing);
        }
    }
}
