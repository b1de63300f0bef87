package org.backstop.sandbox.onos;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/** Makes a wide interface out of an object that has a few of its methods. */
public final class StandIn {
    private StandIn() {}

    /** Calling a method that the object lacks throws an exception that names it. */
    public static <T> T of(Class<T> service, Object partial) {
        return of(service, partial, UnaryOperator.identity());
    }

    /** As {@link #of(Class, Object)}, with every result passed through a function. */
    public static <T> T of(Class<T> service, Object partial, UnaryOperator<Object> results) {
        Map<Method, Method> found = new ConcurrentHashMap<>();
        return service.cast(Proxy.newProxyInstance(
                service.getClassLoader(), new Class<?>[] {service}, (proxy, method, arguments) -> {
                    if (method.getName().equals("equals")) {
                        return proxy == arguments[0];
                    }
                    try {
                        return results.apply(found.computeIfAbsent(method, wanted -> find(partial, wanted))
                                .invoke(partial, arguments));
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    private static Method find(Object partial, Method wanted) {
        try {
            return partial.getClass().getMethod(wanted.getName(), wanted.getParameterTypes());
        } catch (NoSuchMethodException e) {
            throw new UnsupportedOperationException("the sandbox does not stand in for " + wanted, e);
        }
    }
}
