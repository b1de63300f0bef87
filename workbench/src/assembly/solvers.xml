<?xml version="1.0" encoding="UTF-8"?>
<!-- The exact solvers: an add-on that unpacks into the folder of the packaged archive. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
    <id>solvers</id>
    <formats>
        <format>tar.gz</format>
    </formats>
    <baseDirectory>backstop-${project.version}</baseDirectory>
    <dependencySets>
        <dependencySet>
            <outputDirectory>lib</outputDirectory>
            <scope>runtime</scope>
            <useProjectArtifact>false</useProjectArtifact>
            <useTransitiveFiltering>true</useTransitiveFiltering>
            <includes>
                <include>com.google.ortools:ortools-java</include>
            </includes>
        </dependencySet>
    </dependencySets>
</assembly>
