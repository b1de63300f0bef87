/**
 * Routes and their protection against regional failures, as graphs: {@link org.backstop.disaster.plan.RimPlan} is the
 * default strategy, and {@link org.backstop.disaster.plan.PaperPlan} that of Xie, Wang, Maier and Lu, "Designing a
 * Disaster-resilient Network with Software Defined Networking".
 */
package org.backstop.disaster.plan;
