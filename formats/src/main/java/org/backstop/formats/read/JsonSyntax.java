package org.backstop.formats.read;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.backstop.core.text.BadInputException;

/** Parses JSON, with the comments and final commas of files kept by hand, and Python's NaN. */
final class JsonSyntax {
    private static final int LONGEST_NUMBER = 400;
    private static final Pattern START = Pattern.compile("\\s*+(\\{|/[/*]|\\[\\s*+[{\\[\\]\"])");
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    private JsonSyntax() {}

    /** Whether the text starts as JSON does; a title in brackets above a table does not. */
    static boolean isJson(String text) {
        return START.matcher(text).lookingAt();
    }

    /** The documents in the text, of which there may be several. The entries of a list have no name. */
    static List<Element> parse(String text) {
        TreeBuilder tree = new TreeBuilder();
        try (JsonParser json = FACTORY.createParser(text)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                String name = Strings.nullToEmpty(json.getCurrentName());
                int line = json.getTokenLocation().getLineNr();
                if (token.isStructStart()) {
                    tree.open(name, line).as(token == JsonToken.START_ARRAY ? Element.Form.LIST : Element.Form.OTHER);
                } else if (token.isStructEnd()) {
                    tree.close();
                } else if (token.isScalarValue()) {
                    Limits.check(token.isNumeric() ? json.getTextLength() : 0, LONGEST_NUMBER, "digits in a number");
                    tree.leaf(name, line)
                            .as(token == JsonToken.VALUE_STRING ? Element.Form.QUOTED : Element.Form.OTHER)
                            .withText(token == JsonToken.VALUE_NULL ? "" : json.getText());
                }
            }
        } catch (IOException e) {
            throw refusal(e);
        }
        return tree.root().children();
    }

    /** The documents as Jackson's trees. The text must have passed {@link #parse}, which checks the limits. */
    static List<JsonNode> trees(String text) {
        try (JsonParser json = FACTORY.createParser(text)) {
            List<JsonNode> trees = new ArrayList<>();
            ObjectMapper mapper = new ObjectMapper();
            while (json.nextToken() != null) {
                trees.add(mapper.readTree(json));
            }
            return trees;
        } catch (IOException e) {
            throw refusal(e);
        }
    }

    private static BadInputException refusal(IOException e) {
        if (!(e instanceof JsonProcessingException) || ((JsonProcessingException) e).getLocation() == null) {
            return new BadInputException("not valid JSON: " + e.getMessage(), e);
        }
        JsonProcessingException json = (JsonProcessingException) e;
        String cause = json.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*", "");
        return new BadInputException("not valid JSON: " + Ascii.truncate(cause, 200, "..."), e)
                .at("line " + json.getLocation().getLineNr());
    }
}
