<beans>
  <bean id="jobs" class="beanwire#AsyncLocalScope"/>
  <bean class="org.springframework.beans.factory.config.CustomScopeConfigurer">
    <property name="scopes">
      <map><entry key="job" value-ref="jobs"/></map>
    </property>
  </bean>

  <bean id="ledger" class="./churn-beans.js#Ledger"/>
  <bean id="ticket" class="./churn-beans.js#Ticket" abstract="true">
    <constructor-arg ref="ledger"/>
    <constructor-arg value="42"/>
  </bean>
  <bean id="prototypeTicket" parent="ticket" scope="prototype"/>
  <bean id="scopedTicket" parent="ticket" scope="job" destroy-method="close"/>
</beans>
