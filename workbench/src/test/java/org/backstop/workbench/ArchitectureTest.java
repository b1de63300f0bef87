package org.backstop.workbench;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.Assert.assertTrue;

import com.google.common.collect.Iterables;
import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import org.backstop.core.scheme.Scheme;
import org.junit.AfterClass;
import org.junit.BeforeClass;
import org.junit.Test;

/** The dependency rules of docs/architecture.md. They are checked here because this module sees all the others. */
public class ArchitectureTest {
    private static final List<String> APPS =
            List.of("frr", "recovery", "pcount", "disaster", "detour", "membership", "cli", "gui");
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
    public static void load() {
        product = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .withImportOption(location -> !location.contains("-tests.jar")
                        && !location.contains("Test")
                        && !location.contains("/testing/"))
                .importPackages("org.backstop");
    }

    @AfterClass
    public static void release() {
        product = null;
    }

    @Test
    public void appsDependOnCoreAloneAndCoreOnNothing() {
        for (String module : Iterables.concat(APPS, List.of("core"))) {
            String own = "org.backstop." + module + "..";
            noClasses()
                    .that()
                    .resideInAPackage(own)
                    .should()
                    .dependOnClassesThat(
                            resideInAPackage("org.backstop..").and(not(resideInAnyPackage(own, "org.backstop.core.."))))
                    .check(product);
        }
    }

    @Test
    public void appsKeepOutOfCoresImplementation() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.backstop.core..", "org.backstop.workbench..")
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
        String[] schemes = ServiceLoader.load(Scheme.class).stream()
                .map(scheme -> scheme.type().getPackageName() + ".compile..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAnyPackage(schemes)
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.onosproject.net.flow..", "org.onlab.packet..")
                        .or(describe("know headers", (JavaClass type) -> type.getSimpleName()
                                .matches("Classifier|ProgramBuilder"))))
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
                .resideOutsideOfPackages("org.backstop.core.impl.install..", "org.backstop.workbench.sandbox..")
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
