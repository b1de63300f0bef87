package org.backstop.workbench;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.Assert.assertTrue;

import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.backstop.core.testing.BuiltSchemes;
import org.junit.AfterClass;
import org.junit.BeforeClass;
import org.junit.Test;

/** The dependency rules of docs/architecture.md. They are checked here because this module is built last. */
public class ArchitectureTest {

    /** The modules that run outside ONOS, each with what it may use besides core. */
    private static final Map<String, List<String>> TOOLS = Map.of(
            "formats", List.of(),
            "experiments", List.of("formats", "frr", "recovery", "disaster", "detour", "pcount"),
            "sandbox", List.of("formats", "membership.wire"),
            "workbench", List.of("formats", "experiments", "sandbox", "disaster"));

    private static final String[] PURE = {
        "org.backstop.*.plan..",
        "org.backstop.*.compile..",
        "org.backstop.core.net..",
        "org.backstop.core.program..",
        "org.backstop.core.scheme..",
        "org.backstop.core.fabric..",
        "org.backstop.core.verify..",
        "org.backstop.core.geo..",
        "org.backstop.core.edge..",
        "org.backstop.core.traffic.."
    };
    private static final Pattern IMPURE_CALL =
            Pattern.compile("java\\.lang\\.System\\.(nanoTime|currentTimeMillis|getenv|getProperty)\\(.*"
                    + "|java\\.time\\..*\\.now\\(.*|java\\.lang\\.Math\\.random\\(\\)"
                    + "|java\\.util\\.Random\\.<init>\\(\\)|java\\.util\\.Collections\\.shuffle\\(java.util.List\\)");
    private static final Pattern IMPURE_TYPE =
            Pattern.compile("org\\.onosproject\\..*(Service|Store|Registry)|org\\.osgi\\..*|java\\.lang\\.Thread"
                    + "|java\\.time\\.Clock|java\\.util\\.(Timer|Date)|.*\\.Stopwatch"
                    + "|java\\.util\\.concurrent\\..*(Executor|Pool|Future|ThreadLocalRandom).*");

    private static JavaClasses product;

    @BeforeClass
    public static void load() throws IOException {
        List<Path> built = new ArrayList<>();
        try (DirectoryStream<Path> modules = Files.newDirectoryStream(Paths.get(".."))) {
            modules.forEach(module -> built.add(module.resolve("target/classes/org/backstop")));
        }
        built.removeIf(Files::notExists);
        product = new ClassFileImporter().importPaths(built);
    }

    @AfterClass
    public static void release() {
        product = null;
    }

    @Test
    public void modulesDependOnCoreAloneUnlessTheyAreTools() {
        Set<String> modules = new TreeSet<>();
        product.getPackage("org.backstop").getSubpackages().forEach(module -> modules.add(module.getRelativeName()));
        assertTrue(modules.toString(), modules.containsAll(TOOLS.keySet()) && modules.contains("core"));
        for (String module : modules) {
            List<String> allowed = new ArrayList<>(List.of("core", module));
            allowed.addAll(TOOLS.getOrDefault(module, List.of()));
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(List.of(module)))
                    .should()
                    .dependOnClassesThat(
                            resideInAPackage("org.backstop..").and(not(resideInAnyPackage(packages(allowed)))))
                    .check(product);
        }
    }

    @Test
    public void onlyTheWorkbenchKnowsTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.backstop.workbench..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("picocli..")
                .check(product);
    }

    private static String[] packages(Collection<String> modules) {
        return modules.stream().map(module -> "org.backstop." + module + "..").toArray(String[]::new);
    }

    @Test
    public void appsKeepOutOfCoresImplementation() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.backstop.core..", "org.backstop.sandbox..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.backstop.core.impl..")
                .check(product);
    }

    @Test
    public void plannersAndCompilersUseNoServiceClockThreadOrUnseededChance() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .dependOnClassesThat(describe(
                        "are services, clocks or threads",
                        (JavaClass type) -> IMPURE_TYPE.matcher(type.getName()).matches()))
                .orShould()
                .accessTargetWhere(describe("read a clock or chance", access -> IMPURE_CALL
                        .matcher(access.getTarget().getFullName())
                        .matches()))
                .check(product);
    }

    @Test
    public void schemesWriteTransportOnly() {
        String[] schemes = BuiltSchemes.all().stream()
                .map(scheme -> scheme.getClass().getPackageName() + ".compile..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAnyPackage(schemes)
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.onosproject.net.flow..", "org.onlab.packet.."))
                .orShould()
                .accessTargetWhere(describe(
                        "know headers",
                        access -> access.getTargetOwner().getSimpleName().matches("Classifier|ProgramBuilder")))
                .check(product);
    }

    @Test
    public void onlyTheInstallerWritesToSwitches() {
        assertTrue(product.that(resideInAPackage("org.backstop.core.impl.install..")).stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .anyMatch(access -> writes(access.getTarget())));
        // The sandbox stands in for ONOS, so it implements these services.
        noClasses()
                .that()
                .resideOutsideOfPackages("org.backstop.core.impl.install..", "org.backstop.sandbox..")
                .should()
                .accessTargetWhere(describe("write rules or groups", access -> writes(access.getTarget())))
                .check(product);
    }

    private static boolean writes(AccessTarget target) {
        return target.getOwner()
                        .getName()
                        .matches("org\\.onosproject\\..*\\.(FlowRule|Group|FlowObjective|Intent)Service")
                && !target.getName().matches("get.*|.*Listener");
    }
}
