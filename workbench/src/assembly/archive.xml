<?xml version="1.0" encoding="UTF-8"?>
<!-- The packaged archive: Backstop as it runs without Maven and without the sources. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
    <id>archive</id>
    <formats>
        <format>tar.gz</format>
    </formats>
    <dependencySets>
        <dependencySet>
            <outputDirectory>lib</outputDirectory>
            <scope>runtime</scope>
            <useTransitiveFiltering>true</useTransitiveFiltering>
            <excludes>
                <!-- It is in solvers.xml. -->
                <exclude>com.google.ortools:ortools-java</exclude>
                <!-- Karaf's downloader for features, which the sandbox's shell does not use. -->
                <exclude>org.ops4j.pax.url:pax-url-aether</exclude>
            </excludes>
        </dependencySet>
    </dependencySets>
    <fileSets>
        <fileSet>
            <directory>${project.basedir}/..</directory>
            <outputDirectory>.</outputDirectory>
            <includes>
                <include>backstop</include>
                <include>README.md</include>
                <include>LICENSE</include>
                <include>docs/**</include>
                <include>examples/**</include>
                <include>lab/**</include>
            </includes>
            <excludes>
                <exclude>**/__pycache__/**</exclude>
                <exclude>**/.mypy_cache/**</exclude>
            </excludes>
        </fileSet>
    </fileSets>
    <!-- Every module that makes an app, so that a new one needs no entry here. -->
    <moduleSets>
        <moduleSet>
            <useAllReactorProjects>true</useAllReactorProjects>
            <includes>
                <include>org.backstop:backstop-*</include>
            </includes>
            <sources>
                <includeModuleDirectory>false</includeModuleDirectory>
                <fileSets>
                    <fileSet>
                        <directory>target</directory>
                        <outputDirectory>apps</outputDirectory>
                        <includes>
                            <include>backstop-*-${project.version}.oar</include>
                        </includes>
                    </fileSet>
                    <fileSet>
                        <directory>target</directory>
                        <outputDirectory>lib</outputDirectory>
                        <includes>
                            <include>backstop-app-*-${project.version}.jar</include>
                        </includes>
                    </fileSet>
                </fileSets>
            </sources>
        </moduleSet>
    </moduleSets>
</assembly>
